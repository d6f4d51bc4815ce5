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

// Says that the ranks' outputs together are the whole. Otherwise a rank might be asked again on its
// own, and wait for the others for ever.
void fcCoverAllPieces(vtkInformation *output);

#endif
