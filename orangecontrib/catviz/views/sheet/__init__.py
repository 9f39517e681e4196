"""The zoomable sheet on which every picture is drawn, with its caption and its export."""
