#include "src/query/runtime/topics.h"

const Function RUNTIME_INTERVALS[] = {{0}};
const Function RUNTIME_FIELDS[] = {{0}};
const Function RUNTIME_MOMENT_FORMATS[] = {{0}};
