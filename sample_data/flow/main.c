/* fc_flow: computes the simulated flows that the samples and the case studies use. */
#include "scenes/scene.h"
#include "solver/fail.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const scene *const SCENES[] = {&WAKE, &CAVITY, &DISSECTION, &FONTAN};
enum { SCENE_COUNT = sizeof SCENES / sizeof SCENES[0], EXIT_USAGE = 2 };

static void print_usage(FILE *to)
{
    fputs("Usage: fc_flow SCENE FOLDER [OPTION VALUE]...\n"
          "Writes FOLDER/SCENE.pvd and its .vti frames, and prints what it measured.\n\n"
          "  --cells N      the written grid, as each scene says below\n"
          "  --refine N     solve on a lattice N times finer than that\n"
          "  --frames N     frames in one period, if the flow has one\n"
          "  --duration T   seconds of flow to compute\n"
          "  --collision C  bgk or regularised\n\n"
          "Scenes, with their defaults:\n",
          to);
    for (int n = 0; n < SCENE_COUNT; n++) {
        const scene_options *o = &SCENES[n]->defaults;
        fprintf(to,
                "  %-11s %s\n              --cells %d --refine %d --frames %d --duration %g "
                "--collision %s\n",
                SCENES[n]->name, SCENES[n]->summary, o->cells, o->refine, o->frames, o->duration,
                o->collision == FLOW_BGK ? "bgk" : "regularised");
    }
}

static bool parse_number(const char *name, const char *text, double most, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return (*end == '\0' && *value > 0 && *value <= most) ||
           FLOW_FAIL("%s is \"%s\". Give a number above 0 and up to %g.", name, text, most);
}

static bool parse_count(const char *name, const char *text, int most, int *count)
{
    double value;
    if (!parse_number(name, text, most, &value))
        return false;
    *count = (int)value;
    return value == floor(value) || FLOW_FAIL("%s is \"%s\". Give a whole number.", name, text);
}

static bool parse_option(const char *name, const char *text, scene_options *options)
{
    if (strcmp(name, "--cells") == 0)
        return parse_count(name, text, 1024, &options->cells);
    if (strcmp(name, "--refine") == 0)
        return parse_count(name, text, 16, &options->refine);
    if (strcmp(name, "--frames") == 0)
        return parse_count(name, text, 1000, &options->frames);
    if (strcmp(name, "--duration") == 0)
        return parse_number(name, text, 1e4, &options->duration);
    if (strcmp(name, "--collision") != 0)
        return FLOW_FAIL("There is no option \"%s\". See fc_flow --help.", name);
    options->collision = strcmp(text, "bgk") == 0 ? FLOW_BGK : FLOW_REGULARISED;
    return options->collision == FLOW_BGK || strcmp(text, "regularised") == 0 ||
           FLOW_FAIL("--collision is \"%s\". Give bgk or regularised.", text);
}

/* Found out now, and not after minutes of computing. */
static bool prepare_folder(const char *folder)
{
    struct stat status;
    if ((mkdir(folder, 0777) != 0 && errno != EEXIST) || stat(folder, &status) != 0 ||
        access(folder, W_OK) != 0)
        return FLOW_FAIL("Cannot write in %s: %s.", folder, strerror(errno));
    return S_ISDIR(status.st_mode) || FLOW_FAIL("%s is a file. Name a folder.", folder);
}

static const scene *find_scene(const char *name)
{
    for (int n = 0; n < SCENE_COUNT; n++)
        if (strcmp(name, SCENES[n]->name) == 0)
            return SCENES[n];
    (void)FLOW_FAIL("There is no scene \"%s\". See fc_flow --help.", name);
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (argc < 3 || argc % 2 == 0 || argv[2][0] == '-') {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    const scene *chosen = find_scene(argv[1]);
    if (!chosen)
        return EXIT_USAGE;
    scene_options options = chosen->defaults;
    for (int n = 3; n < argc; n += 2)
        if (!parse_option(argv[n], argv[n + 1], &options))
            return EXIT_USAGE;
    return prepare_folder(argv[2]) && scene_play(chosen, &options, argv[2]) ? EXIT_SUCCESS
                                                                            : EXIT_FAILURE;
}
