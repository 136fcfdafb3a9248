"""Speed and memory beside other libraries. No part of the study."""
