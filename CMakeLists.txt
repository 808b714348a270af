# The C libraries, built by Cargo. It gives the targets shopfront::shopfront (shared) and shopfront::static, to
# add_subdirectory and FetchContent as to find_package.
cmake_minimum_required(VERSION 3.21)

file(READ include/shopfront.h header)
foreach(name VERSION_MAJOR VERSION_MINOR VERSION_PATCH ABI_VERSION)
    string(REGEX MATCH "#define SHOPFRONT_${name} ([0-9]+)" line "${header}")
    set(${name} ${CMAKE_MATCH_1})
endforeach()
project(shopfront VERSION ${VERSION_MAJOR}.${VERSION_MINOR}.${VERSION_PATCH} LANGUAGES C)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

find_program(SHOPFRONT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(SHOPFRONT_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
set(SHOPFRONT_RUST_TARGET "" CACHE STRING "The Rust target triple, if it is not Cargo's default")
option(SHOPFRONT_INSTALL "Install Shopfront's headers, libraries and package files" ${PROJECT_IS_TOP_LEVEL})
if(CMAKE_CROSSCOMPILING AND NOT SHOPFRONT_RUST_TARGET)
    message(FATAL_ERROR "Set SHOPFRONT_RUST_TARGET to the Rust triple of the target, such as aarch64-unknown-linux-gnu")
endif()

# Cargo names the shared library `built`; programs load it as `shared`.
if(WIN32)
    set(built shopfront.dll)
    set(shared shopfront.dll)
    set(system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
    if(MSVC)
        set(import shopfront.dll.lib)
    else()
        set(import libshopfront.dll.a)
    endif()
elseif(APPLE)
    set(built libshopfront.dylib)
    set(shared libshopfront.${ABI_VERSION}.dylib)
    set(rustc_flags -Clink-arg=-Wl,-install_name,@rpath/${shared})
    set(system_libraries m)
else()
    set(built libshopfront.so)
    set(shared libshopfront.so.${ABI_VERSION})
    set(rustc_flags -Clink-arg=-Wl,-soname,${shared})
    set(system_libraries pthread dl m)
endif()
set(static ${CMAKE_STATIC_LIBRARY_PREFIX}shopfront${CMAKE_STATIC_LIBRARY_SUFFIX})

set(cargo_out "${SHOPFRONT_CARGO_DIR}/release")
if(SHOPFRONT_RUST_TARGET)
    set(cargo_out "${SHOPFRONT_CARGO_DIR}/${SHOPFRONT_RUST_TARGET}/release")
    set(cargo_flags --target ${SHOPFRONT_RUST_TARGET})
    if(NOT MSVC)
        list(APPEND rustc_flags "-Clinker=${CMAKE_C_COMPILER}")
    endif()
endif()
set(products ${shared} ${static} ${import})
list(TRANSFORM products PREPEND "${PROJECT_BINARY_DIR}/")
set(archives ${static} ${import})
list(TRANSFORM archives PREPEND "${cargo_out}/")

# Always a release build: the search is of no use unoptimised. Cargo knows when there is nothing to do.
add_custom_target(shopfront-cargo ALL
    COMMAND "${SHOPFRONT_CARGO}" rustc --release --locked -p shopfront-hosted --target-dir "${SHOPFRONT_CARGO_DIR}"
            ${cargo_flags} -- ${rustc_flags}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_out}/${built}" "${PROJECT_BINARY_DIR}/${shared}"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${archives} "${PROJECT_BINARY_DIR}"
    BYPRODUCTS ${products}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)

set(_shopfront_include "${PROJECT_SOURCE_DIR}/include")
set(_shopfront_lib "${PROJECT_BINARY_DIR}")
set(_shopfront_shared "${PROJECT_BINARY_DIR}")
set(scope GLOBAL)
set(at @)
configure_file(bindings/c/cmake/targets.cmake.in built-targets.cmake @ONLY)
include("${PROJECT_BINARY_DIR}/built-targets.cmake")
add_dependencies(shopfront::shopfront shopfront-cargo)
add_dependencies(shopfront::static shopfront-cargo)

if(SHOPFRONT_INSTALL)
    include(bindings/c/cmake/install.cmake)
endif()
