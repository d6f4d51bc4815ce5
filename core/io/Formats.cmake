# The libraries for binary files. Each is used if it is found, and the reader names one that is not.
# Leaves the sources that need the others out of `sources`, and sets format_libraries and
# FC_FORMATS, which lists those that are used.
set(format_libraries)
set(format_headers)
set(FC_FORMATS "" CACHE INTERNAL "")

macro(fc_find_format name packages files)
    option(FC_WITH_${name} "Read the files that need ${name}, if that is found" ON)
    if(FC_WITH_${name})
        pkg_search_module(FC_${name} QUIET ${packages})
    endif()
    if(FC_WITH_${name} AND FC_${name}_FOUND)
        list(APPEND format_libraries ${FC_${name}_LINK_LIBRARIES})
        list(APPEND format_headers ${FC_${name}_INCLUDE_DIRS})
        set(FC_FORMATS "${FC_FORMATS};${name}" CACHE INTERNAL "")
    else()
        list(FILTER sources EXCLUDE REGEX "/io/binary/(${files})\\.c$")
    endif()
endmacro()

fc_find_format(ZLIB zlib "")
if(NOT ZLIB IN_LIST FC_FORMATS)
    set(FC_WITH_MATIO OFF)
endif()
# The other three run in a child process, which Windows cannot fork. A bundle would have to carry
# some forty libraries for them, those for TLS among them.
if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/io/binary/isolate\\.c$")
endif()
if(WIN32 OR FC_BUNDLE)
    foreach(name IN ITEMS MATIO NETCDF HDF5)
        set(FC_WITH_${name} OFF)
    endforeach()
endif()
fc_find_format(MATIO matio "pivlab|mat_check")
fc_find_format(NETCDF netcdf netcdf)
fc_find_format(HDF5 "hdf5-serial;hdf5" hdf5)

# For text in other encodings. It is part of the C library on Linux, but not on macOS or in conda.
if(NOT WIN32)
    find_path(FC_ICONV_HEADERS iconv.h HINTS ${format_headers} ${FFTW_INCLUDE_DIRS} REQUIRED)
    find_library(FC_ICONV iconv HINTS ${FC_ICONV_HEADERS}/../lib NO_DEFAULT_PATH)
    if(FC_ICONV)
        list(APPEND format_libraries ${FC_ICONV})
        list(APPEND format_headers ${FC_ICONV_HEADERS})
    endif()
endif()

list(REMOVE_DUPLICATES format_libraries)
set(format_definitions ${FC_FORMATS})
message(STATUS "Libraries for binary files: ${format_definitions}")
list(TRANSFORM format_definitions PREPEND FC_WITH_)
