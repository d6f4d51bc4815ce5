#include "util/numeric.h"

const float fc_zerof = 0;
