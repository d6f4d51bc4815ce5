// The arrays that FC Transport adds to its output, and that FC Region Metrics reads back.
#ifndef fcResults_h
#define fcResults_h

#include "fcViews.h"

#include <fc/metrics.h>
#include <fc/solver.h>

#include <vtkImageData.h>

// `output` must already have the solver's grid.
fcMessage fcWriteResults(const fc_solver *solver, const fc_options &options, vtkImageData *output);

// Sets the options that metrics depend on, and the length of a cycle.
fcMessage fcReadSettings(vtkImageData *image, fc_options &options, double &cycle);

fcMessage fcViewResults(vtkImageData *image, fcViews &views, fc_results &results);

#endif
