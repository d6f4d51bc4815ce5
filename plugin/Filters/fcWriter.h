// Taking the core's named arrays into VTK's data.
#ifndef fcWriter_h
#define fcWriter_h

#include <fc/dataset.h>

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

// Writes to an image or a table, which must outlast it.
fc_writer fcWriterTo(vtkDataObject *output);

// Tells the pipeline of an output's whole grid, and of its times if there are any.
void fcAnnounce(const fc_layout &layout, const double *times, size_t count, vtkInformation *output);

#endif
