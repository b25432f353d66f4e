#include "client/formats/points/laszip.h"

#include <dlfcn.h>

#include <cstdlib>
#include <string>

namespace revisit::formats {

Result<Laszip> Laszip::Load() {
  const char* chosen = std::getenv("REVISIT_LASZIP");
  const std::string name = chosen != nullptr && *chosen != '\0' ? chosen : "liblaszip.so.8";
  void* library = dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (library == nullptr) return InvalidArgument(dlerror());
  Laszip laszip;
  laszip.library_.reset(library, dlclose);

  const auto create = laszip.Find<>("laszip_create");
  const auto close_reader = laszip.Find<>("laszip_close_reader");
  const auto destroy = laszip.Find<>("laszip_destroy");
  void* handle = nullptr;
  if (!create || !close_reader || !destroy || create(static_cast<void*>(&handle)) != 0)
    return InvalidArgument(name + " is not LASzip 3");
  laszip.handle_.reset(handle, [=](void* opened) {
    close_reader(opened);  // Fails harmlessly if none is open.
    destroy(opened);
  });
  return laszip;
}

Status Laszip::LastError() const {
  char* text = nullptr;
  if (const auto get_error = Find<char**>("laszip_get_error")) get_error(handle(), &text);
  return InvalidArgument(std::string("LASzip failed: ") + (text != nullptr ? text : "no reason"));
}

void* Laszip::Symbol(const char* name) const { return dlsym(library_.get(), name); }

}  // namespace revisit::formats
