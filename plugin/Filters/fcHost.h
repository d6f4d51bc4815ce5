// What the core's filters ask of VTK: its pipeline, its processes, and room for their output.
#ifndef fcHost_h
#define fcHost_h

#include <fc/filter.h>

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <vector>

typedef vtkStreamingDemandDrivenPipeline Pipeline;

fc_host fcHostOf(vtkAlgorithm *algorithm);
std::vector<int> fcConnectedPorts(vtkAlgorithm *algorithm);

// fcRanks.cxx. The processes of the global controller, for as long as that lasts.
fc_ranks fcGlobalRanks();
// Collective.
int fcLargestOfAllRanks(int own);

// fcWriter.cxx. The output is an image or a table, and must outlast the writer.
fc_writer fcWriterTo(vtkDataObject *output);
void fcAnnounce(const fc_description &description, vtkInformation *output);

#endif
