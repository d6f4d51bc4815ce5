// How the private parts report failure: an empty string is success.
#ifndef fcMessage_h
#define fcMessage_h

#include <fc/error.h>

#include <exception>
#include <new>
#include <string>

typedef std::string fcMessage;

#define FC_CHECK(call)                     \
    do {                                   \
        fcMessage checkedMessage = (call); \
        if (!checkedMessage.empty())       \
            return checkedMessage;         \
    } while (0)

inline fcMessage fcMessageOf(fc_status status, const fc_error &error)
{
    return status == FC_OK ? "" : error.message;
}

// Runs `work` so that no exception reaches the pipeline.
template <typename Work> fcMessage fcGuarded(Work work)
{
    try {
        return work();
    } catch (const std::bad_alloc &) {
        return "There is not enough memory. Lower Refinement or Cache Size, or use a smaller grid.";
    } catch (const std::exception &exception) {
        return fcMessage("Unexpected failure: ") + exception.what();
    }
}

#endif
