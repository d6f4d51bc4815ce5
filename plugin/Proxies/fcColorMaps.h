// The colour maps of the results. ParaView has one per array name, which all displays share.
#ifndef fcColorMaps_h
#define fcColorMaps_h

#include <vtkSMSessionProxyManager.h>

#include <string>

// Each leaves a map that exists as it is, and keeps colours that the user saved as the default.
void fcAddDyeMap(vtkSMSessionProxyManager *manager, const std::string &array);
void fcAddResidenceTimeMap(vtkSMSessionProxyManager *manager);

// Sets the range to [0, top], unless the user has set another. With `grows`, Apply widens it to
// hold the data.
void fcFitMap(vtkSMSessionProxyManager *manager, const std::string &array, double top, bool grows);

// Whether an array holds colours, not values to look up.
inline bool fcIsInks(const std::string &array)
{
    return array == "DyeColor" || array == "DyeOverlay";
}

#endif
