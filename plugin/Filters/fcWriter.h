// Taking the core's named arrays into VTK's data.
#ifndef fcWriter_h
#define fcWriter_h

#include <fc/filter.h>

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

// Writes to an image or a table, which must outlast it.
fc_writer fcWriterTo(vtkDataObject *output);

void fcAnnounce(const fc_description &description, vtkInformation *output);

#endif
