// The looks that the XML's hints describe, and the colour maps of the results. ParaView has one map
// per array name, which all displays share.
#ifndef fcLooks_h
#define fcLooks_h

#include <fc/display.h>

#include <vtkSMProxy.h>

#include <string>

// Sets the target's properties to a look of the owner's. With `spare`, only those at their default.
void fcApplyLook(vtkSMProxy *owner, const std::string &look, vtkSMProxy *target,
                 bool spare = false);

// Leaves a map that exists as it is, and keeps colours that the user saved as the default.
void fcAddMap(vtkSMProxy *filter, const fc_color_map &wanted);
// Sets its range, unless the user has set another.
void fcFitMap(vtkSMProxy *filter, const fc_color_map &wanted);

#endif
