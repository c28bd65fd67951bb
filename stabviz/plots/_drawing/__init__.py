"""The machinery that the figures share. The modules beside this folder are the subjects."""
