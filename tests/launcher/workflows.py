"""Small saved workflows, in the form that the canvas writes."""

import base64
import pickle
from xml.etree.ElementTree import Element, ElementTree, SubElement

from orangewidget.utils.filedialogs import RecentPath

FILE = "Orange.widgets.data.owfile.OWFile"
GRAPH = "orangecontrib.catviz.widgets.owsimilaritygraph.OWSimilarityGraph"


def file_settings(path):
    return {"recent_paths": [RecentPath(str(path), None, None)], "source": 0}


def save(path, *nodes):
    """Each node is (widget, title, settings), and the first feeds all other CatViz widgets."""
    scheme = Element("scheme", version="2.0", title="Test", description="")
    holders = {tag: SubElement(scheme, tag) for tag in ("nodes", "links", "node_properties")}
    for at, (widget, title, settings) in enumerate(nodes):
        names = {"name": title, "title": title, "qualified_name": widget, "project_name": ""}
        SubElement(holders["nodes"], "node", names, id=str(at), position="(0, 0)")
        stored = SubElement(holders["node_properties"], "properties", node_id=str(at))
        stored.set("format", "pickle")
        stored.text = base64.b64encode(pickle.dumps(settings)).decode()
        if at and "catviz" in widget:
            ends = {"source_node_id": "0", "sink_node_id": str(at), "enabled": "true"}
            channels = {"source_channel": "Data", "sink_channel": "Data"}
            SubElement(holders["links"], "link", ends | channels, id=str(at))
    ElementTree(scheme).write(path)
    return path
