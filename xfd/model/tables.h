/* A layout's tables: the base table, its child tables, and those that TABLENAME adds. */
#pragma once

#include "xfd/model/plan.h"

bool add_tables(Builder *builder);
