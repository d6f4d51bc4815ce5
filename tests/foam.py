"""Writes and runs small 2D OpenFOAM cases."""
import os
import subprocess

ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)


def write(case, name, body, kind="dictionary"):
    path = case / name
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}"
    path.write_text(f"{header}\n{body}\n")


def write_field(case, name, dimensions, values, **patches):
    kind = "volVectorField" if name == "U" else "volScalarField"
    conditions = "".join(f"{patch} {{ {condition} }}\n" for patch, condition in patches.items())
    write(case, f"0/{name}", f"dimensions {dimensions}; internalField {values};\n"
          f"boundaryField {{ {conditions} flat {{ type empty; }} }}", kind)


def write_mesh(case, size, cells, grading="1"):
    """A rectangle with the patches left, right and sides."""
    corners = [(0, 0), (size[0], 0), size, (0, size[1])]
    vertices = " ".join(f"({x} {y} {z})" for z in (0, 0.1) for x, y in corners)
    write(case, "system/blockMeshDict", f"""vertices ({vertices});
        blocks (hex (0 1 2 3 4 5 6 7) ({cells[0]} {cells[1]} 1) simpleGrading (1 {grading} 1));
        boundary (left {{ type patch; faces ((0 4 7 3)); }}
            right {{ type patch; faces ((1 2 6 5)); }}
            sides {{ type patch; faces ((0 1 5 4) (3 7 6 2)); }}
            flat {{ type empty; faces ((0 3 2 1) (4 5 6 7)); }});""")


def write_controls(case, end, steps, writes, time_scheme, divergences, solution):
    write(case, "system/controlDict", f"""startTime 0; endTime {end}; deltaT {end / steps!r};
        startFrom startTime; stopAt endTime; writeControl timeStep; writeInterval {steps // writes};
        writePrecision 10; runTimeModifiable false;""")
    write(case, "system/fvSchemes", f"""ddtSchemes {{ default {time_scheme}; }}
        gradSchemes {{ default Gauss linear; }} divSchemes {{ default {divergences}; }}
        laplacianSchemes {{ default Gauss linear orthogonal; }}
        interpolationSchemes {{ default linear; }} snGradSchemes {{ default orthogonal; }}""")
    write(case, "system/fvSolution", solution)


def run(case, program):
    done = subprocess.run([program, "-case", str(case)], env=ENVIRONMENT, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout[-2000:]
