"""Class loading: runs the loader program of a project to find out which class each name means.

A request asks a loader ℓ for a class name c. The loader that is asked initiates the loading, and the one that
calls `defineClass` defines the class. `universe.py` says which declarations each loader can find, and the
evaluator in `evaluator.py` runs one request. `environment.py` keeps the outcome of every request, which the
paper calls λ, and `scope.py` offers that to the checker. `constants.py` finds misspelt class names in the
loader program.
"""
