// One rank's part of an image, and where it lies in the whole. On one rank it is the whole.
#ifndef fcPiece_h
#define fcPiece_h

#include "fcMessage.h"

#include <fc/ranks.h>

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

struct fcPiece {
    vtkSmartPointer<vtkImageData> Image; // without points if this rank has none
    fc_grid Whole = {};
    fc_piece Place = {};

    bool IsEmpty() const
    {
        return this->Place.nodes[0] == 0;
    }
};

// These two are collective.

// Finds Whole and Place from the image.
fcMessage fcLocatePiece(fcPiece &piece);

// An image of the whole grid without arrays, indexed as the input is.
vtkSmartPointer<vtkImageData> fcWholeStructure(const fcPiece &piece);

#endif
