// Which of an image's arrays make up the core's frame.
#ifndef fcFrame_h
#define fcFrame_h

#include "fcPiece.h"
#include "fcViews.h"
#include "vtkFCTransport.h"

#include <fc/frame.h>

#include <vtkImageData.h>

#include <array>

typedef std::array<fcArrayName, vtkFCTransport::NUMBER_OF_ARRAYS> fcArrayNames;

// Fills in the velocity and the masks where the user chose none. Collective.
fcMessage fcFindArrays(const fcPiece &piece, double fluidThreshold, fcArrayNames &names);

fcMessage fcViewFrame(const fcPiece &piece, const fcArrayNames &names, fcViews &views,
                      fc_frame &frame);

#endif
