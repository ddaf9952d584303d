"""Conan 2 recipe, which packages this checkout: `conan create cmake/conan`."""

import re
from pathlib import Path
from typing import Any, ClassVar

from conan import ConanFile
from conan.errors import ConanException
from conan.tools.build import check_min_cppstd
from conan.tools.files import copy

# Each optional component, with its package and the part of that package that it uses.
COMPONENTS = {
    "boost_random": ("boost/[>=1.74.0 <2]", "boost::headers"),
    "highs": ("highs/[>=1.7.0 <2]", "highs::highs"),
    "clp": ("coin-clp/[>=1.17.6 <2]", "coin-clp::coin-clp"),
    "glpk": ("glpk/[>=5.0 <6]", "glpk::glpk"),
    "json": ("nlohmann_json/[>=3.11.2 <4]", "nlohmann_json::nlohmann_json"),
    "mpi": ("openmpi/[>=4.1.0 <6]", "openmpi::openmpi"),
}


class CfmRecipe(ConanFile):
    name = "cfm"
    description = "Cash flow matching"
    license = "MIT"
    topics = ("finance", "actuarial", "linear-programming", "header-only")
    package_type = "header-library"
    settings: Any = "os", "arch", "compiler", "build_type"  # Conan replaces it with their values.
    options: ClassVar = {f"with_{name}": [True, False] for name in COMPONENTS}
    default_options: ClassVar = {f"with_{name}": False for name in COMPONENTS}
    no_copy_source = True

    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    def _components(self) -> list[str]:
        return [name for name in COMPONENTS if getattr(self.options, f"with_{name}")]

    def set_version(self) -> None:
        header = self._checkout() / "include/cfm/core/version.hpp"
        found = re.search(r'version = "([0-9.]+)"', header.read_text(encoding="utf-8"))
        if found is None:
            raise ConanException(f"{header} states no version")
        self.version = found[1]

    def export_sources(self) -> None:
        for pattern in ("include/*", "LICENSE"):
            copy(self, pattern, str(self._checkout()), self.export_sources_folder)

    def requirements(self) -> None:
        self.requires("eigen/[>=3.4.0 <6]")
        for name in self._components():
            self.requires(COMPONENTS[name][0])

    def validate(self) -> None:
        if self.settings.get_safe("compiler.cppstd"):
            check_min_cppstd(self, 20)

    def package_id(self) -> None:
        self.info.clear()

    def package(self) -> None:
        copy(self, "include/*", self.source_folder, self.package_folder)
        copy(self, "LICENSE", self.source_folder, str(Path(self.package_folder) / "licenses"))

    def package_info(self) -> None:
        # Conan's target for the whole package would otherwise take the name cfm::cfm.
        self.cpp_info.set_property("cmake_target_name", "cfm::all")
        self._add_component("cfm", ["eigen::eigen"])
        if self.settings.os in ("Linux", "FreeBSD"):
            self.cpp_info.components["cfm"].system_libs = ["pthread"]
        for name in self._components():
            self._add_component(name, ["cfm", COMPONENTS[name][1]])

    def _add_component(self, name: str, requires: list[str]) -> None:
        component = self.cpp_info.components[name]
        component.set_property("cmake_target_name", f"cfm::{name}")
        component.requires = requires
        component.bindirs = []
        component.libdirs = []
