/**
 * @class vtkFCTransport
 * @brief Dye and residence time in a steady or time-dependent velocity field on a uniform grid.
 *
 * The output is the input's grid and arrays, with "Dye" and "ResidenceTime", at any time asked for.
 * Port 1 takes an optional vtkSelection. After an error the output is empty. The properties are
 * described in docs/properties.md. If the global controller has several ranks, all must update the
 * filter together; each gets the piece that its input is.
 */
#ifndef vtkFCTransport_h
#define vtkFCTransport_h

#include "vtkFCTransportFiltersModule.h"

#include <vtkImageAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

class VTKFCTRANSPORTFILTERS_EXPORT vtkFCTransport : public vtkImageAlgorithm
{
public:
    static vtkFCTransport *New();
    vtkTypeMacro(vtkFCTransport, vtkImageAlgorithm);
    void PrintSelf(ostream &os, vtkIndent indent) override;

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
    enum Schemes { BOUNDED, SPECTRAL };
    enum Integrators { RK4, AB4 };

    /** Chooses one of the Arrays by name, among the point arrays and then the cell arrays. */
    void SetArrayName(int which, const char *name);

    void SetSelectionConnection(vtkAlgorithmOutput *selection);

    /** Until one of these two is called, the filter picks a point itself. */
    void AddInjectionPoint(double x, double y, double z);
    void RemoveAllInjectionPoints();

    /**
     * Adds the next face, in the order x min, x max, y min and so on: "Automatic", "Wall",
     * "Inflow", "Outflow" or "Periodic". Axes that are left out are automatic.
     */
    void AddBoundary(const char *kind);
    void RemoveAllBoundaries();

    vtkSetMacro(Mode, int);
    vtkGetMacro(Mode, int);
    vtkSetMacro(Diffusivity, double);
    vtkGetMacro(Diffusivity, double);
    vtkSetMacro(DyeSource, int);
    vtkGetMacro(DyeSource, int);
    vtkSetMacro(InjectionRadius, double);
    vtkGetMacro(InjectionRadius, double);
    vtkSetMacro(SeparateDyes, bool);
    vtkGetMacro(SeparateDyes, bool);
    vtkSetMacro(InjectionStart, double);
    vtkGetMacro(InjectionStart, double);
    vtkSetMacro(InjectionDuration, double);
    vtkGetMacro(InjectionDuration, double);
    vtkSetMacro(InjectionPeriod, double);
    vtkGetMacro(InjectionPeriod, double);
    vtkSetMacro(FluidThreshold, double);
    vtkGetMacro(FluidThreshold, double);
    vtkSetMacro(Axisymmetric, bool);
    vtkGetMacro(Axisymmetric, bool);
    vtkSetMacro(FillGaps, bool);
    vtkGetMacro(FillGaps, bool);
    vtkSetMacro(GapFrames, int);
    vtkGetMacro(GapFrames, int);
    vtkSetMacro(ReplaceOutliers, bool);
    vtkGetMacro(ReplaceOutliers, bool);
    vtkSetMacro(OutlierThreshold, double);
    vtkGetMacro(OutlierThreshold, double);
    vtkSetMacro(FindOpenings, bool);
    vtkGetMacro(FindOpenings, bool);
    vtkSetMacro(RemoveDivergence, bool);
    vtkGetMacro(RemoveDivergence, bool);
    vtkSetMacro(TimeScale, double);
    vtkGetMacro(TimeScale, double);
    vtkSetMacro(VelocityScale, double);
    vtkGetMacro(VelocityScale, double);
    vtkSetMacro(Cycles, int);
    vtkGetMacro(Cycles, int);
    vtkSetMacro(Period, double);
    vtkGetMacro(Period, double);
    vtkSetMacro(Duration, double);
    vtkGetMacro(Duration, double);
    vtkSetMacro(OutputSteps, int);
    vtkGetMacro(OutputSteps, int);
    vtkSetMacro(Refinement, int);
    vtkGetMacro(Refinement, int);
    vtkSetMacro(Scheme, int);
    vtkGetMacro(Scheme, int);
    vtkSetMacro(Integrator, int);
    vtkGetMacro(Integrator, int);
    vtkSetMacro(Courant, double);
    vtkGetMacro(Courant, double);
    vtkSetMacro(MaximumSteps, double);
    vtkGetMacro(MaximumSteps, double);
    vtkSetMacro(Threads, int);
    vtkGetMacro(Threads, int);
    vtkSetMacro(CacheSize, double);
    vtkGetMacro(CacheSize, double);

    /** The time steps taken since the cache was last dropped. */
    double GetStepsTaken();

    /** x, y, z and radius of the injection that the filter would pick. The radius is 0 if it
     * cannot. */
    double *SuggestInjection() VTK_SIZEHINT(4);

protected:
    vtkFCTransport();
    ~vtkFCTransport() override;

    int FillInputPortInformation(int port, vtkInformation *information) override;
    int RequestInformation(vtkInformation *, vtkInformationVector **,
                           vtkInformationVector *outputs) override;
    int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                            vtkInformationVector *outputs) override;
    int RequestData(vtkInformation *request, vtkInformationVector **,
                    vtkInformationVector *outputs) override;

private:
    vtkFCTransport(const vtkFCTransport &) = delete;
    void operator=(const vtkFCTransport &) = delete;

    int Mode = DYE;
    double Diffusivity = 0;
    int DyeSource = FROM_POINTS;
    double InjectionRadius = 0;
    bool SeparateDyes = false;
    double InjectionStart = 0;
    double InjectionDuration = 0;
    double InjectionPeriod = 0;
    double FluidThreshold = 0.5;
    bool Axisymmetric = false;
    bool FillGaps = true;
    int GapFrames = 3;
    bool ReplaceOutliers = false;
    double OutlierThreshold = 2;
    bool FindOpenings = true;
    bool RemoveDivergence = false;
    double TimeScale = 1;
    double VelocityScale = 1;
    int Cycles = 1;
    double Period = 0;
    double Duration = 0;
    int OutputSteps = 100;
    int Refinement = 1;
    int Scheme = BOUNDED;
    int Integrator = RK4;
    double Courant = 0.5;
    double MaximumSteps = 1e6;
    int Threads = 0;
    double CacheSize = 1024;
    bool PicksPoint = true;
    std::vector<double> InjectionPoints;
    std::vector<std::string> Boundaries;
    double Suggestion[4] = {0, 0, 0, 0};

    struct Internals;
    std::unique_ptr<Internals> State;
};

#endif
