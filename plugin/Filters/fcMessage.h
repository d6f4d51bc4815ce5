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

inline fcMessage fcMessageOf(fc_status status, fc_error &error)
{
    if (status == FC_OK)
        return "";
    fc_error_name_tool(&error, FC_REMEDY_RESAMPLE, "Resample To Image");
    fc_error_name_tool(&error, FC_REMEDY_CROP, "Extract Subset");
    fc_error_name_tool(&error, FC_REMEDY_SHIFT_TIMES, "Temporal Shift Scale");
    return error.message;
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
