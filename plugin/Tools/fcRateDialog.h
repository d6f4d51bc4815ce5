#ifndef fcRateDialog_h
#define fcRateDialog_h

// Asks at what rate so many frames were recorded. Gives the time between them, or 0 if cancelled.
double fcAskForInterval(int frames);

#endif
