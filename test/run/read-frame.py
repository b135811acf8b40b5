"""Prints what VTK's own reader finds in a frame, as JSON."""
import itertools
import json
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

reader = vtkXMLPUnstructuredGridReader() if sys.argv[1].endswith(".pvtu") else vtkXMLUnstructuredGridReader()
reader.SetFileName(sys.argv[1])
measure = vtkCellSizeFilter()
measure.SetInputConnection(reader.GetOutputPort())
measure.Update()
grid = measure.GetOutput()
cells = range(grid.GetNumberOfCells())

found = {name: [grid.GetCellData().GetArray(name).GetTuple1(cell) for cell in cells] for name in ("rho", "p", "level", "Area", "Volume")}
found["types"] = [code for code, _ in itertools.groupby(map(grid.GetCellType, cells))]
found["time"] = reader.GetOutput().GetFieldData().GetArray("TimeValue").GetTuple1(0)
found["bounds"] = grid.GetBounds()
print(json.dumps(found))
