// From whatever the pipeline delivers to an image, and from an image to the core's grid.
#ifndef fcImage_h
#define fcImage_h

#include "fcMessage.h"

#include <fc/grid.h>

#include <vtkImageData.h>
#include <vtkSelection.h>
#include <vtkSmartPointer.h>

// The array that holds the selection, if one is given.
extern const char *const fcSelectedName;

// The image shares the input's arrays where it can, and outlasts changes to the input. An empty
// input gives an empty image.
fcMessage fcAsImage(vtkDataObject *input, vtkSelection *selection,
                    vtkSmartPointer<vtkImageData> &image);

// A selection that matches nothing on a rank gives no array there, so this adds one. Collective.
fcMessage fcCompleteSelection(vtkImageData *image);

fc_grid fcGridOf(vtkImageData *image);

// Gives an image the grid's spacing and directions.
void fcSetAxes(const fc_grid &grid, vtkImageData *image);

// Fails, saying how, unless the two grids agree to a hundredth of a cell.
fcMessage fcCheckSameGrid(const fc_grid &first, const fc_grid &later, double time);

#endif
