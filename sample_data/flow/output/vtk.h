/* Writes frames as VTK image files, and the collection that gives ParaView their times. */
#ifndef FLOW_OUTPUT_VTK_H
#define FLOW_OUTPUT_VTK_H

#include "output/frame.h"

enum { MAX_MARKS = 2 };

/* A point array that is 1 on the fluid nodes of some region, and 0 elsewhere. */
typedef struct mark {
    const char *name;
    region *holds;
} mark;

typedef struct series {
    const char *folder, *name;
    const char *description; /* goes into every file; no XML markup */
    mark marks[MAX_MARKS];
} series;

/* Writes FOLDER/NAME_INDEX.vti: the mean `velocity`, `FluidMask` and the marks. */
bool vtk_write_frame(const series *out, int index, const frame *data);

/* Writes FOLDER/NAME.pvd for frames that are `interval` apart. */
bool vtk_write_collection(const series *out, int frames, double interval);

#endif
