// The parts of an input that make up its mesh.
#ifndef fcBlocks_h
#define fcBlocks_h

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <cstdint>
#include <vector>

typedef std::vector<vtkSmartPointer<vtkDataSet>> fcBlocks;

// Copies of the input, or of its blocks, that share their arrays. Empty ones are left out.
fcBlocks fcBlocksOf(vtkDataObject *input);

// That of its highest cells.
int fcDimensionOf(vtkDataSet *block);

// Adds a block's points and cells to a checksum. Readers make new arrays for every frame, so only
// their contents show that a mesh has stayed the same.
uint64_t fcSignatureOf(vtkDataSet *block, uint64_t before);

#endif
