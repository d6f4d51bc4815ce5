// The parts of an input that make up its mesh.
#ifndef fcBlocks_h
#define fcBlocks_h

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <vector>

typedef std::vector<vtkSmartPointer<vtkDataSet>> fcBlocks;

// Copies of the input, or of its blocks, that share their arrays. Empty ones are left out.
fcBlocks fcBlocksOf(vtkDataObject *input);

// That of its highest cells.
int fcDimensionOf(vtkDataSet *block);

#endif
