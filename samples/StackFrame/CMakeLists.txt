cmake_minimum_required(VERSION 3.18)
project(StackFrame CXX)

# BILP_DIR is the folder that `dotnet publish src/Native` wrote.
find_path(BILP_INCLUDE bilp.h HINTS ${BILP_DIR} REQUIRED)
find_library(BILP_LIBRARY bilp HINTS ${BILP_DIR} REQUIRED)

add_executable(stack-frame stack_frame.cpp)
target_compile_features(stack-frame PRIVATE cxx_std_17)
target_include_directories(stack-frame PRIVATE ${BILP_INCLUDE})
target_link_libraries(stack-frame PRIVATE ${BILP_LIBRARY})
