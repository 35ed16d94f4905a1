/* Python 3.13 allows itself 10,000 levels of recursion in C, as when it frees a deep syntax tree. A browser's
 * stack holds far fewer, and an overflow ends the interpreter. Told the truth, Python frees such a tree in
 * pieces, and elsewhere raises RecursionError. */

#include <Python.h>

static PyObject *limit(PyObject *module, PyObject *levels) {
    int count = PyLong_AsInt(levels);
    if (count == -1 && PyErr_Occurred()) return NULL;
    PyThreadState_Get()->c_recursion_remaining = count;
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {{"limit", limit, METH_O, NULL}, {NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_binding", .m_methods = methods};

PyMODINIT_FUNC PyInit__binding(void) { return PyModuleDef_Init(&definition); }
