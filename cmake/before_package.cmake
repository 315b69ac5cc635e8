# CPack runs this first. A package goes to other machines, so it must not depend on this one.

if(CPACK_BURBLE_ARCH STREQUAL "native")
    message(FATAL_ERROR "This build is for this machine's processor alone; use tools/package, or "
        "configure with -DBURBLE_ARCH=x86-64-v3 or another level")
endif()
