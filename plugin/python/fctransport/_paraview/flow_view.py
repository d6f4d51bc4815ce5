"""The filter FC Flow View."""
from typing import Any

from .. import _library as c
from .algorithm import Algorithm, failure_of
from .dataset import dataset_of
from .writer import write


class FlowView(Algorithm):
    label, component = "FC Flow View", c.FLOW_VIEW

    def __init__(self) -> None:
        super().__init__(inputType="vtkImageData", outputType="vtkImageData")

    def RequestData(self, _request: Any, inputs: Any, outputs: Any) -> int:
        image, result = self.GetOutputData(outputs, 0), self.GetInputData(inputs, 0, 0)
        image.Initialize()
        failure = failure_of(
            lambda: write(self.call, image, "flow_view_write", None, dataset_of(self.call, result)))
        if failure:
            image.Initialize()
            self.say("Error", failure)
        return 1
