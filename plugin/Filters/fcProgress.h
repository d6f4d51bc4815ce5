// Reports the progress of one request, with the time that is left once that is worth knowing.
// While a filter runs, the text of the progress bar is all that ParaView's window repaints.
#ifndef fcProgress_h
#define fcProgress_h

#include <vtkAlgorithm.h>

#include <chrono>

class fcProgress
{
public:
    void Begin(vtkAlgorithm *algorithm, const char *label);
    void Report(double fraction);

private:
    typedef std::chrono::steady_clock Clock;
    vtkAlgorithm *Algorithm = nullptr;
    const char *Label = "";
    Clock::time_point Started, Reported;
    double Fraction = 0;
};

#endif
