/* Prints what ParaView and VTK need to know of the core's options. The build runs it.
 *
 *     print_properties methods         macros that make each VTK class's Set and Get methods
 *     print_properties PROXY           a proxy's properties and groups, as server-manager XML */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fc/filter.h>

/* By fc_component. A VTK class has its proxy's name, after "vtk". */
static const char *const proxies[] = {"FCTransport", "FCRegionMetrics", "PIVReader"};
static const char *const macros[] = {"FC_TRANSPORT", "FC_REGION_METRICS", "FC_PIV_READER"};
enum { COMPONENTS = sizeof proxies / sizeof *proxies };

/* The next option that a component shows, from *index on. */
static const fc_option_info *next_option(int component, int *index)
{
    const fc_option_info *option;
    while ((option = fc_describe_option((*index)++)))
        if ((int)option->component == component && option->prominence != FC_NOT_IN_PANEL)
            break;
    return option;
}

/* The VTK classes */

/* Those of the other types of option are the class's own. */
static void print_methods(void)
{
    static const char *const types[FC_OPTION_SELECTION + 1] = {[FC_OPTION_NUMBER] = "double",
                                                               [FC_OPTION_INTEGER] = "int",
                                                               [FC_OPTION_FLAG] = "bool",
                                                               [FC_OPTION_CHOICE] = "int",
                                                               [FC_OPTION_TEXT] = "const char *"};
    puts("// Made from the core's table of options.\n#pragma once");
    for (int c = 0; c < COMPONENTS; c++) {
        printf("\n#define %s_PROPERTIES", macros[c]);
        const fc_option_info *o;
        for (int i = 0; (o = next_option(c, &i));) {
            const char *type = types[o->type], *name = o->name;
            const char *kind = o->type == FC_OPTION_TEXT ? "Text" : "Number";
            if (!type)
                continue;
            printf(" \\\n    void Set%s(%s value) { Set%s(\"%s\", value); }", name, type, kind,
                   name);
            printf(" \\\n    %s Get%s() { return (%s)Get%s(\"%s\"); }", type, name, type, kind,
                   name);
        }
        puts("");
    }
}

/* When a property is shown */

static const fc_option_info *find(int component, const char *name)
{
    const fc_option_info *option;
    for (int i = 0; (option = next_option(component, &i));)
        if (strcmp(option->name, name) == 0)
            break;
    return option;
}

/* The dependency of the option that this one depends on, or NULL. */
static const fc_dependency *further(int component, const fc_dependency *dependency)
{
    const fc_option_info *other = find(component, dependency->option);
    return other && other->depends.option ? &other->depends : NULL;
}

static const fc_dependency *first_dependency(const fc_option_info *option)
{
    return option->depends.option ? &option->depends : NULL;
}

static bool in_group(const fc_option_info *option, const char *group)
{
    return group && option->group && strcmp(option->group, group) == 0;
}

/* Such a dependency hides the whole group, with its heading and any 3D widget. */
static bool is_common(int component, const char *group, const fc_dependency *wanted)
{
    const fc_option_info *member;
    for (int i = 0; (member = next_option(component, &i));) {
        const fc_dependency *d = first_dependency(member);
        while (d && (strcmp(d->option, wanted->option) != 0 ||
                     strcmp(d->value, wanted->value) != 0 || d->negated != wanted->negated))
            d = further(component, d);
        if (!d && in_group(member, group))
            return false;
    }
    return group != NULL;
}

static int number_of(const char *const *choices, const char *value)
{
    for (int c = 0; choices[c]; c++)
        if (strcmp(choices[c], value) == 0)
            return c;
    fprintf(stderr, "An option depends on the unknown value \"%s\".\n", value);
    exit(EXIT_FAILURE);
}

static void print_decorator(int component, const fc_dependency *d)
{
    static const char *const timings[] = {"Steady", "Series", "Continuous", NULL};
    const fc_option_info *other = find(component, d->option);
    /* A decorator takes one value, and all must hold. So each choice that is not listed gets one.
     */
    if (other && strstr(d->value, " or ")) {
        for (const char *const *choice = other->choices; *choice; choice++)
            if (!strstr(d->value, *choice))
                print_decorator(component, &(fc_dependency){d->option, *choice, 1});
        return;
    }
    printf(
        "  <PropertyWidgetDecorator type=\"GenericDecorator\" mode=\"visibility\" property=\"%s\" ",
        other ? other->name : "InputTiming");
    if (!other || other->type == FC_OPTION_CHOICE)
        printf("value=\"%d\"", number_of(other ? other->choices : timings, d->value));
    else
        printf("%svalue=\"%s\"", other->type == FC_OPTION_ARRAY ? "index=\"4\" " : "", d->value);
    puts(d->negated ? " inverse=\"1\"/>" : "/>");
}

/* Those of the option's group, or else those of its own. */
static void print_hints(const fc_option_info *o, bool of_group)
{
    const int c = (int)o->component;
    puts("<Hints>");
    if (o->type == FC_OPTION_SELECTION && !of_group)
        puts("  <Optional/>\n  <SelectionInput/>");
    for (const fc_dependency *d = first_dependency(o); d; d = further(c, d))
        if (is_common(c, o->group, d) == of_group)
            print_decorator(c, d);
    puts("</Hints>");
}

/* The XML */

static void print_escaped(const char *text)
{
    for (; *text; text++)
        *text == '<'   ? fputs("&lt;", stdout)
        : *text == '&' ? fputs("&amp;", stdout)
                       : putchar(*text);
}

static const char required_input[] =
    "<RequiredProperties><Property name=\"Input\" function=\"Input\"/></RequiredProperties>";

/* The attributes that follow the name and label, and the domains. */
static void print_body(const fc_option_info *o)
{
    const char *none = o->choices ? o->choices[0] : "";
    switch (o->type) {
    case FC_OPTION_ARRAY:
        printf(
            "command=\"SetInputArrayToProcess\" number_of_elements=\"5\" element_types=\"0 0 0 0 "
            "2\" default_values_delimiter=\";\" default_values=\"%d;0;0;0;%s\">\n<ArrayListDomain "
            "name=\"array_list\" input_domain_name=\"%s\" "
            "none_string=\"%s\">%s</ArrayListDomain>\n",
            o->slot, none, o->is_vector ? "vectors" : "scalars", none, required_input);
        return;
    case FC_OPTION_SELECTION:
        puts(
            "command=\"SetInputConnection\" port_index=\"1\" null_on_empty=\"1\">\n<DataTypeDomain "
            "name=\"input_type\"><DataType value=\"vtkSelection\"/></DataTypeDomain>");
        return;
    case FC_OPTION_POINTS:
        /* The domain replaces this default. It is one that nobody types, since ParaView takes a
         * value equal to the default as not set. The 3D widget cannot be given an empty list.
         * ParaView would drop the numbers that do not fill a last command. */
        printf("command=\"AddInjectionCoordinate\" clean_command=\"RemoveAllInjectionPoints\" "
               "repeat_command=\"1\" number_of_elements_per_command=\"1\" number_of_elements=\"3\" "
               "default_values=\"%g %g %g\">\n<FCInjectionDomain name=\"suggestion\">%s"
               "</FCInjectionDomain>\n",
               FC_NOT_PLACED, FC_NOT_PLACED, FC_NOT_PLACED, required_input);
        return;
    case FC_OPTION_FACES:
        printf("command=\"AddBoundary\" clean_command=\"RemoveAllBoundaries\" repeat_command=\"1\" "
               "number_of_elements=\"6\" default_values_delimiter=\";\" "
               "default_values=\"%s;%s;%s;%s;%s;%s\">\n",
               none, none, none, none, none, none);
        return;
    default:
        printf("command=\"Set%s\" number_of_elements=\"1\" default_values=\"", o->name);
        o->type == FC_OPTION_TEXT ? puts("\">") : printf("%.15g\">\n", o->initial);
    }
    if (o->type == FC_OPTION_FLAG)
        puts("<BooleanDomain name=\"bool\"/>");
    if (o->type != FC_OPTION_CHOICE || !o->choices)
        return;
    puts("<EnumerationDomain name=\"enum\">");
    for (int c = 0; o->choices[c]; c++)
        printf("  <Entry value=\"%d\" text=\"%s\"/>\n", c, o->choices[c]);
    puts("</EnumerationDomain>");
}

static void print_property(const fc_option_info *o)
{
    static const char *const elements[] = {
        [FC_OPTION_NUMBER] = "DoubleVector", [FC_OPTION_INTEGER] = "IntVector",
        [FC_OPTION_FLAG] = "IntVector",      [FC_OPTION_CHOICE] = "IntVector",
        [FC_OPTION_FACES] = "StringVector",  [FC_OPTION_POINTS] = "DoubleVector",
        [FC_OPTION_TEXT] = "StringVector",   [FC_OPTION_ARRAY] = "StringVector",
        [FC_OPTION_SELECTION] = "Input"};
    printf("<%sProperty name=\"%s\" label=\"%s\" panel_visibility=\"%s\" ", elements[o->type],
           o->name, o->label, o->prominence == FC_ADVANCED ? "advanced" : "default");
    print_body(o);
    fputs("<Documentation>", stdout);
    print_escaped(o->help);
    puts("</Documentation>");
    print_hints(o, false);
    printf("</%sProperty>\n\n", elements[o->type]);
    /* P moves the selected point, so the 3D widget starts with one selected. This must be declared
     * here, as the panel puts a group where the first of its properties is. */
    if (o->type == FC_OPTION_POINTS)
        puts("<IntVectorProperty name=\"SelectedPoint\" number_of_elements=\"1\" "
             "default_values=\"0\" is_internal=\"1\" panel_visibility=\"never\"/>\n");
}

static void print_group(const fc_option_info *first)
{
    const bool points = first->type == FC_OPTION_POINTS;
    printf("<PropertyGroup label=\"%s\"%s>\n", first->group,
           points ? " panel_widget=\"InteractivePolyLine\"" : "");
    const fc_option_info *o;
    for (int i = 0; (o = next_option((int)first->component, &i));)
        if (in_group(o, first->group))
            printf("  <Property name=\"%s\"%s/>\n", o->name,
                   points ? " function=\"HandlePositions\"" : "");
    if (points)
        puts("  <Property name=\"SelectedPoint\" function=\"CurrentHandleIndex\"/>");
    print_hints(first, true);
    puts("</PropertyGroup>");
}

static void print_xml(int component)
{
    const fc_option_info *o;
    for (int i = 0; (o = next_option(component, &i));)
        print_property(o);
    const char *group = NULL;
    for (int i = 0; (o = next_option(component, &i)); group = o->group)
        if (o->group && !in_group(o, group))
            print_group(o);
}

int main(int argc, char **argv)
{
    const char *what = argc == 2 ? argv[1] : "";
    if (strcmp(what, "methods") == 0)
        print_methods();
    else
        print_xml(number_of((const char *const[]){proxies[0], proxies[1], proxies[2], NULL}, what));
    return EXIT_SUCCESS;
}
