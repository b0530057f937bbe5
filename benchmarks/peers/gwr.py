"""Local slopes and their standard errors at a Gaussian bandwidth of 45 m, from file to file: gwr.py FOLDER"""

import sys
from pathlib import Path

import numpy
from mgwr.gwr import GWR

folder: Path = Path(sys.argv[1])
field: numpy.ndarray = numpy.loadtxt(folder / "field-10k.csv", delimiter=",", skiprows=1)
fit = GWR(field[:, :2], field[:, 3:], field[:, 2:3], 45, kernel="gaussian", fixed=True).fit()
numpy.savetxt(folder / "mgwr.csv", numpy.c_[fit.params[:, 1], fit.bse[:, 1]], delimiter=",", header="slope,se", comments="")
