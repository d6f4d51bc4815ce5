// The arrays that FC Transport adds to its output, and that FC Region Metrics reads back.
#ifndef fcResults_h
#define fcResults_h

#include "fcPiece.h"
#include "fcViews.h"

#include <fc/metrics.h>
#include <fc/solver.h>

#include <vtkImageData.h>

// `output` must already have the structure of that piece of the solver's grid. Collective.
fcMessage fcWriteResults(const fc_solver *solver, const fc_options &options, const fc_piece &place,
                         vtkImageData *output);

// Sets the options that metrics depend on, and the length of a cycle. Collective.
fcMessage fcReadSettings(vtkImageData *image, fc_options &options, double &cycle);

fcMessage fcViewResults(const fcPiece &piece, fcViews &views, fc_results &results);

#endif
