#include "fcProgress.h"

#include <algorithm>
#include <cmath>
#include <string>

void fcProgress::Begin(vtkAlgorithm *algorithm, const char *label)
{
    this->Algorithm = algorithm;
    this->Label = label;
    this->Started = this->Reported = Clock::now();
    this->Fraction = 0;
    algorithm->SetProgressText(label);
}

void fcProgress::Report(double fraction)
{
    typedef std::chrono::duration<double> Seconds;
    const Clock::time_point now = Clock::now();
    if (!this->Algorithm || (std::abs(fraction - this->Fraction) < 0.005 &&
                             Seconds(now - this->Reported).count() < 0.1))
        return;
    this->Reported = now;
    this->Fraction = fraction;
    const double spent = Seconds(now - this->Started).count();
    if (spent > 2 && fraction > 0) {
        const double left = std::min(spent * (1 - fraction) / fraction, 1e9);
        const std::string time = left < 90 ? std::to_string(std::lround(std::ceil(left))) + " s"
                                           : std::to_string(std::lround(left / 60)) + " min";
        this->Algorithm->SetProgressText((this->Label + (": about " + time + " left")).c_str());
    }
    this->Algorithm->UpdateProgress(fraction);
}
