file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(xfd STATIC ${sources})
target_link_libraries(xfd PUBLIC core)
