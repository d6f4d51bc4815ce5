/* Defaults that depend on the flow. Each uses the scene's scratch fields. */
#ifndef FC_PROBLEM_AUTOMATIC_H
#define FC_PROBLEM_AUTOMATIC_H

#include "stepping/discretization.h"

double fc_suggest_radius(const fc_lattice *source);

/* For a steady flow. */
double fc_suggest_duration(const fc_scene *scene);

/* A point whose dye will travel far and wide within `duration`. */
void fc_suggest_point(const fc_scene *scene, double duration, double point[3]);

#endif
