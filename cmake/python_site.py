"""Prints the folder under a prefix for this Python's packages, then whether Python searches it."""

import os
import site
import sys

prefix = os.path.realpath(sys.argv[1])
searched = [*site.getsitepackages(), site.getusersitepackages()]
# Each is PREFIX/lib/pythonX.Y/site-packages, or a variant of the same depth.
own = [path.split(os.sep)[-3:] for path in searched
       if os.path.realpath(os.sep.join(path.split(os.sep)[:-3])) == prefix]
usual = ["lib", "python{}.{}".format(*sys.version_info), "site-packages"]
print(os.path.join(*(own or [usual])[0]), bool(own), sep=";", end="")
