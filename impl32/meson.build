# The static libraries that make up libtclshim.so. Each folder adds its own.
package_parts = []
