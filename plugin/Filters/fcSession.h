// One solver, and the pipeline work round it. On several ranks, every function that returns a
// message is collective.
#ifndef fcSession_h
#define fcSession_h

#include "fcMessage.h"
#include "fcProgress.h"

#include <fc/solver.h>

#include <array>
#include <functional>
#include <memory>
#include <vector>

class fcSession
{
public:
    vtkAlgorithm *Owner = nullptr;

    // Starts afresh, and finds the output's grid and times.
    fcMessage Configure(fc_settings *settings);
    // Repeats a call to the solver until it has the frames it needs, which are read there and then.
    fcMessage WithFrames(const std::function<fc_status(fc_solver *, fc_error *)> &call);

    // A pass of the pipeline calls these two, and repeats until it is `done`.
    void Request(vtkInformation *output);
    fcMessage Continue(vtkInformation *output, bool &done);

    double TimeOf(vtkInformation *output) const;
    std::string ListChoices() const;

    std::unique_ptr<fc_solver, void (*)(fc_solver *)> Solver{nullptr, fc_solver_destroy};
    fc_layout Layout = {}; // of the output, as are the times
    const double *Times = nullptr;
    size_t TimeCount = 0;
    fc_status Status = FC_OK; // of the latest advance
    bool Refused = false;     // the settings are at fault, whatever the frames hold

private:
    static int OnProgress(void *self, double fraction);
    static void OnWarning(void *self, const char *message);
    void ShowWarnings();
    void RequestFrame(int frame);
    fcMessage Supply();

    std::vector<vtkMTimeType> InputKey; // changes when the solver can no longer serve the input
    bool UsesSelection = false;
    std::array<int, 3> Piece = {}; // that is asked for, of how many, and its ghost levels
    int Requested = 0;

    // Warnings wait for the first run, as settings may be described that are never applied.
    std::vector<std::string> Warnings;
    bool Running = false;
    fcProgress Progress;
};

#endif
