/* Fields that are read as an integer with a four-digit year in it. Private to this folder. */
#pragma once

#include "src/field/field.h"

FieldReader read_year_field;
