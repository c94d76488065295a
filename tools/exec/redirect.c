/* An auditor for the dynamic linker (see rtld-audit(7)), which answers every search for Tcl 8's
 * library with the file that TCLSHIM_DROP_IN names. LD_LIBRARY_PATH would not do: a DT_RPATH, a
 * full path, or a wrapper script that puts the system's folder first would each get the real one.
 *
 * It is loaded into every process below `tclshim exec`, so it uses no library at all. */

#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): the C library asks for it. */
#include <link.h>
#include <stddef.h>

static char* dropIn;

/* Returns what follows the prefix, or NULL if the text does not start with it. */
static const char* after(const char* prefix, const char* text) {
    for (; *prefix != '\0'; ++prefix, ++text) {
        if (*text != *prefix) {
            return NULL;
        }
    }
    return text;
}

/* The path is copied, because a program may overwrite its environment to change its title. */
__attribute__((constructor)) static void readEnvironment(int argc, char** argv, char** variables) {
    static char copy[4096];
    (void)argc, (void)argv;
    for (; *variables != NULL; ++variables) {
        const char* path = after("TCLSHIM_DROP_IN=", *variables);
        for (size_t i = 0; path != NULL && path[i] != '\0' && i + 1 < sizeof copy; ++i) {
            copy[i] = path[i];
            dropIn = copy;
        }
    }
}

__attribute__((visibility("default"))) unsigned la_version(unsigned version) {
    return version < LAV_CURRENT ? version : LAV_CURRENT;
}

/* NOLINTNEXTLINE(readability-*): link.h gives this prototype. */
__attribute__((visibility("default"))) char* la_objsearch(const char* name, uintptr_t* cookie,
                                                          unsigned stage) {
    (void)cookie;
    const char* file = name;
    for (const char* at = name; *at != '\0'; ++at) {
        file = *at == '/' ? at + 1 : file;
    }
    const char* minor = after("libtcl8.", file);
    const int isTcl8 = minor != NULL && *minor != '\0' && after(".so", minor + 1) != NULL;
    return stage == LA_SER_ORIG && isTcl8 && dropIn != NULL ? dropIn : (char*)name;
}
