# Uses an installed Shopfront; or, given -DSHOPFRONT_GIT=URL, fetches and builds it.
cmake_minimum_required(VERSION 3.21)
project(first LANGUAGES C)

set(SHOPFRONT_GIT "" CACHE STRING "The URL of Shopfront's repository")
set(SHOPFRONT_TAG main CACHE STRING "The branch, tag or commit to fetch")
if(SHOPFRONT_GIT)
    include(FetchContent)
    FetchContent_Declare(shopfront GIT_REPOSITORY "${SHOPFRONT_GIT}" GIT_TAG "${SHOPFRONT_TAG}")
    FetchContent_MakeAvailable(shopfront)
else()
    find_package(shopfront REQUIRED)
endif()

add_executable(first first.c)
target_link_libraries(first PRIVATE shopfront::shopfront)
