/**
 * @class vtkFCTransport
 * @brief Dye and residence time in a steady or time-dependent velocity field, on any mesh.
 *
 * The output is a uniform grid, the input's own if it is one, with the input's arrays and
 * with "Dye" and "ResidenceTime", at any time asked for.
 * Port 1 takes an optional vtkSelection. After an error the output is empty. The properties are
 * described in docs/reference/properties.md. If the global controller has several ranks, all must
 * update the filter together; each gets the piece that its input is.
 */
#ifndef vtkFCTransport_h
#define vtkFCTransport_h

#include "vtkFCAlgorithm.h"

#include <vtkDoubleArray.h>
#include <vtkNew.h>

#include <string>

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCTransport : public vtkFCAlgorithm
{
public:
    static vtkFCTransport *New();
    vtkTypeMacro(vtkFCTransport, vtkFCAlgorithm);

    /** The indices for SetInputArrayToProcess. */
    enum Arrays {
        VELOCITY,
        VELOCITY_X,
        VELOCITY_Y,
        VELOCITY_Z,
        FLUID_MASK,
        INLET_MASK,
        INFLOW_MASK,
        REGION_MASK,
        INITIAL_DYE,
        DIFFUSIVITY_ARRAY,
        NUMBER_OF_ARRAYS
    };
    enum Modes { DYE, RESIDENCE_TIME, BOTH };
    enum DyeSources { FROM_POINTS, FROM_INLET_MASK, FROM_WHOLE_INFLOW, FROM_SELECTION, FROM_NONE };
    enum Schemes { BOUNDED, SPECTRAL, PATHLINES, AUTOMATIC };
    enum Integrators { RK4, AB4 };

    /** Chooses one of the Arrays by name, among the point arrays and then the cell arrays. */
    void SetArrayName(int which, const char *name);

    void SetSelectionConnection(vtkAlgorithmOutput *selection);

    /** Until one of these is called, the filter picks a point itself. */
    void AddInjectionPoint(double x, double y, double z);
    void AddInjectionCoordinate(double next);
    void RemoveAllInjectionPoints();

    /**
     * Adds the next face, in the order x min, x max, y min and so on: "Automatic", "Wall",
     * "Inflow", "Outflow" or "Periodic". Axes that are left out are automatic.
     */
    void AddBoundary(const char *kind);
    void RemoveAllBoundaries();

    /** A Set and a Get method for each other property, from the core's table of options. */
    FC_TRANSPORT_PROPERTIES

    /** The time steps taken since the cache was last dropped. */
    double GetStepsTaken();

    /** x, y, z and radius of the injection that the filter would pick. The radius is 0 if it
     * cannot. */
    double *SuggestInjection() VTK_SIZEHINT(4);

    /** 0 if the input is steady, 1 if it is a series, and 2 if it is continuous in time. */
    int GetInputTiming();

    /** The lines of the output's Report, or else the error that left it empty. */
    const char *GetReport();

    /** A line such as Duration=120 for each property that was left automatic. */
    const char *GetChoices();

    /** After AbortExecute has stopped a run, the time that shows what has been computed. */
    double GetTimeKept();

    /** Loads one more frame for the preview. Gives 1 if there are more, and -1 if it has failed. */
    int LoadPreview();

    /**
     * These are the functions of fc/preview.h. Each leaves x, y and z of its points for
     * GetPreview, which gives them once.
     */
    void PreviewPick(double x0, double y0, double z0, double x1, double y1, double z1);
    void PreviewRake(double x0, double y0, double z0, double x1, double y1, double z1);
    void PreviewPaths(double x, double y, double z);
    vtkDoubleArray *GetPreview();

protected:
    vtkFCTransport();

private:
    double Suggestion[4] = {0, 0, 0, 0};
    std::string Text; // the latest that was given out
    vtkNew<vtkDoubleArray> Preview, GivenOut;
};

#endif
