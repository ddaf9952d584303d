# shellcheck shell=bash
# The manual's code comes from the examples, its links lead somewhere, and Doxygen is silent.
source .ci/common.sh

python3 .ci/check_docs.py
{
  cat docs/Doxyfile
  echo "OUTPUT_DIRECTORY = \"$work/reference\""
} | doxygen -
