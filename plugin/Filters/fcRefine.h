// The input's own grid and arrays at the solver's resolution.
#ifndef fcRefine_h
#define fcRefine_h

#include <vtkImageData.h>

// Gives `fine` the structure of `coarse` refined to these numbers of nodes.
void fcRefineStructure(vtkImageData *coarse, int factor, const int nodes[3], vtkImageData *fine);

// Point arrays are interpolated linearly, and cell arrays are repeated.
void fcRefineArrays(vtkImageData *coarse, int factor, vtkImageData *fine);

#endif
