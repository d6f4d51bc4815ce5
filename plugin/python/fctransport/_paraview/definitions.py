"""The compiled plugin's server-manager XML, which the build puts beside this file, with Python
classes and ParaView's own proxies in place of the compiled ones."""
from pathlib import Path
from xml.etree import ElementTree

CLASSES = {"FCTransport": "Transport", "FCRegionMetrics": "RegionMetrics", "PIVReader": "PIVReader",
           "FCFlowView": "FlowView"}
FILES = "FCTransport", "FCRegionMetrics", "PIVReader", "FlowView", "Representations"
PLAIN_PROXIES = {"FCTransportProxy": "SourceProxy",
                 "FCTransportRepresentationProxy": "PVRepresentationProxy"}
COMPILED_ONLY = "InitializationHelper", "FCInjectionDomain", "Choices", "Preview"
SUGGESTION = """<DoubleVectorProperty name="Suggestion" command="SuggestInjection"
    number_of_elements="4" default_values="0 0 0 0" information_only="1"
    panel_visibility="never"/>"""


def adapt(element: ElementTree.Element) -> None:
    name = element.get("name", "")
    element[:] = [child for child in element
                  if child.tag not in COMPILED_ONLY and child.get("name") not in COMPILED_ONLY]
    element.tag = PLAIN_PROXIES.get(element.tag, element.tag)
    if element.tag == "SourceProxy" and name in CLASSES:
        element.set("class", f"{__package__}.filters.{CLASSES[name]}")
        element.set("si_class", "vtkSIPythonSourceProxy")
        if name == "FCTransport":
            element.append(ElementTree.fromstring(SUGGESTION))
    for child in element:
        adapt(child)


def definition(name: str) -> str:
    root = ElementTree.fromstring(Path(__file__).with_name(f"{name}.xml").read_bytes())
    adapt(root)
    return ElementTree.tostring(root, "unicode")


def definitions() -> list[str]:
    return [definition(name) for name in FILES]
