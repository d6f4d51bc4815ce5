/* A scene is one flow, from its geometry to its files. It prints what it measured on standard
 * output, as lines of a name and a number, and its progress on standard error. */
#ifndef FLOW_SCENES_SCENE_H
#define FLOW_SCENES_SCENE_H

#include "output/vtk.h"

typedef struct scene_options {
    int cells;       /* written cells across the scene's own length */
    int refine;      /* lattice cells across a written cell */
    int frames;      /* written in one period */
    double duration; /* of the whole run, in seconds */
    flow_collision collision;
} scene_options;

typedef struct scene scene;

/* What a scene's recorder works with. */
typedef struct scene_run {
    scene_options options;
    flow *fluid;
    frame *view;
    series out;
    int percent;                                       /* last shown */
    void (*watch)(struct scene_run *run, void *state); /* called at each frame; may be NULL */
    void *state;
} scene_run;

struct scene {
    const char *name;
    const char *summary;
    const char *description;
    scene_options defaults;
    int cells_multiple; /* keeps the walls on cell faces */
    double shortest_duration;
    mark marks[MAX_MARKS];
    /* The setup's context is the options. */
    flow_setup (*setup)(const scene_options *options, int margin[FLOW_FACES]);
    bool (*record)(scene_run *run);
};

extern const scene WAKE, CAVITY, DISSECTION, FONTAN;

bool scene_play(const scene *self, const scene_options *options, const char *folder);

/* flow_advance, with progress. */
bool scene_advance(scene_run *run, double time);

/* Runs to the end, and writes the mean over the last `window` seconds as one frame. */
bool scene_record_mean(scene_run *run, double window);

/* Writes the frames of the one period that begins at `start`. */
bool scene_record_period(scene_run *run, double start, double period);

void scene_report(const char *name, double value);

/* Rises smoothly from 0 to 1 as `share` does. A sudden start would fill the box with sound. */
double scene_ramp(double share);

#endif
