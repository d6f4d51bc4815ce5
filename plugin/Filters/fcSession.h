// One solver, and the pipeline work round it. On several ranks, every function that returns a
// message is collective.
#ifndef fcSession_h
#define fcSession_h

#include "fcMessage.h"
#include "fcProgress.h"

#include <fc/solver.h>

#include <vtkImageData.h>

#include <array>
#include <functional>
#include <memory>
#include <vector>

class fcSession
{
public:
    explicit fcSession(vtkAlgorithm *owner);

    // These three read what frames they need there and then.
    fcMessage Configure(fc_settings *settings);
    fcMessage Describe(vtkInformation *output);
    fcMessage Suggest(double injection[4]);

    // A pass of the pipeline calls these two, and repeats until it is `done`.
    void Request(vtkInformation *output);
    fcMessage Continue(vtkInformation *output, bool &done);

    double TimeOf(vtkInformation *output) const;

    std::unique_ptr<fc_solver, void (*)(fc_solver *)> Solver{nullptr, fc_solver_destroy};
    fc_status Status = FC_OK; // of the latest advance

private:
    static int OnProgress(void *self, double fraction);
    static void OnWarning(void *self, const char *message);
    void ShowWarnings();
    void RequestFrame(int frame);
    fcMessage Supply();
    fcMessage WithFrames(const std::function<fc_status(fc_error *)> &call);

    vtkAlgorithm *Owner;
    std::vector<vtkMTimeType> InputKey; // changes when the solver can no longer serve the input
    bool UsesSelection = false;
    std::array<int, 3> Piece; // that is asked for, of how many, and its ghost levels
    int Requested = 0;
    double FirstTime = 0;

    // Warnings wait for the first run, as settings may be described that are never applied.
    std::vector<std::string> Warnings;
    bool Running = false;
    fcProgress Progress;
};

#endif
