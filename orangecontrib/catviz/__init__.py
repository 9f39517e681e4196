"""Orange3-CatViz: see how groups relate, nest and differ."""
