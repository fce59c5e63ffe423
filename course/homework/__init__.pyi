from ._homework import Homework as Homework
from ._load import load as load
