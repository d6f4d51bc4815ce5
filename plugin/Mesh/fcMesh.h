// VTK's cells, locator and interpolation, for the core's fc_mesh.
#ifndef fcMesh_h
#define fcMesh_h

#include "fcBlocks.h"

#include <fc/mesh.h>

#include <memory>

// Points and cells are numbered one block after another.
struct fcMesh {
    fcBlocks Blocks;
    int Dimension;
    std::shared_ptr<struct fcOpenMesh> Opened;
};

// For a dataset whose owner is the fcOwner of this mesh.
fc_mesh fcViewMesh(const fcMesh &mesh);

#endif
