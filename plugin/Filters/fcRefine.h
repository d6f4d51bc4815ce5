// The input's own grid and arrays at the solver's resolution.
#ifndef fcRefine_h
#define fcRefine_h

#include "fcPiece.h"

// Gives `fine` the structure of `coarse` refined to these numbers of nodes.
void fcRefineStructure(vtkImageData *coarse, int factor, const int nodes[3], vtkImageData *fine);

// Gives `fine` the part of the refined structure `whole` that a piece covers, and returns where
// that is. Point arrays are interpolated linearly, and cell arrays are repeated.
fc_piece fcRefinePiece(const fcPiece &coarse, int factor, vtkImageData *whole, vtkImageData *fine);

#endif
