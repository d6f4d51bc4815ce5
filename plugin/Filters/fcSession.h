// One solver, and the pipeline work round it, for as long as the input and the settings stay. On
// several ranks, every function that returns a message is collective.
#ifndef fcSession_h
#define fcSession_h

#include "fcFrame.h"
#include "fcProgress.h"

#include <fc/solver.h>

#include <vtkInformation.h>

#include <map>

struct fcSettings {
    fc_options Options = fc_default_options();
    std::vector<double> Points;
    fcArrayNames Arrays;
    bool UsesSelection = false;
};

class fcSession
{
public:
    fcSession(vtkAlgorithm *owner, fcSettings settings);
    ~fcSession();
    fcSession(const fcSession &) = delete;
    void operator=(const fcSession &) = delete;

    // Reads the first frame there and then: the output's grid and times depend on it.
    fcMessage Open();
    // Brings the solver to the first time, reading frames there and then.
    fcMessage Start();
    void Describe(vtkInformation *output) const;

    // A pass of the pipeline calls these three in order, and repeats while there is more to do.
    void Request(double time, vtkInformation *output);
    fcMessage Receive();
    fcMessage Continue(double time, bool &done);

    fcMessage Write(vtkImageData *output) const;

    double FirstTime() const;
    double Quantity(fc_quantity quantity) const;
    bool WasCancelled() const;

    // Warnings wait until they are asked for, as a session may be opened with settings that are
    // never applied. After that they come at once.
    void ShowWarnings();

private:
    static int OnProgress(void *self, double fraction);
    static void OnWarning(void *self, const char *message);
    void ReadTimes();
    void RequestFrame(int frame);
    fcMessage Pull(int frame);
    fcMessage Supply(int frame);

    vtkAlgorithm *Owner;
    fcSettings Settings;
    std::vector<double> InputTimes, OutputTimes;
    fc_ranks Ranks;
    std::array<int, 3> Share; // the piece that is asked for, of how many, and its ghost levels
    fc_grid Grid = {};
    fc_solver *Solver = nullptr;
    vtkSmartPointer<vtkImageData> Structure; // of the whole output

    // The frame whose arrays are passed on, those just after it, and the latest.
    std::map<int, fcPiece> Frames;
    int Shown = 0, Requested = 0, Latest = 0, Wanted = -1;

    std::vector<std::string> Warnings;
    bool Running = false, Cancelled = false;
    fcProgress Progress;
};

#endif
