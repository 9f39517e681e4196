"""Charts with numeric axes, on pyqtgraph."""
