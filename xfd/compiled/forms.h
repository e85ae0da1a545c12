/* The two ways of writing an .xfd file. Each reader hands what it finds to the listing. */
#pragma once

#include "src/core/base/text_file.h"
#include "xfd/compiled/listing.h"

bool read_text_form(Listing *listing, TextFile *file);
bool read_xml_form(Listing *listing, TextFile *file);
