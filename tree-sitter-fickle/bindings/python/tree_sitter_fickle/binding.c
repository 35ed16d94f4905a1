#include <Python.h>

typedef struct TSLanguage TSLanguage;

const TSLanguage *tree_sitter_fickle(void);
const TSLanguage *tree_sitter_sharing(void);

static PyObject *language(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    return PyCapsule_New((void *)tree_sitter_fickle(), "tree_sitter.Language", NULL);
}

static PyObject *language_sharing(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    return PyCapsule_New((void *)tree_sitter_sharing(), "tree_sitter.Language", NULL);
}

static PyMethodDef methods[] = {
    {"language", language, METH_NOARGS, "The grammar of .fickle, .statej and .mcl files."},
    {"language_sharing", language_sharing, METH_NOARGS, "The grammar of .sharing files."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_binding",
    .m_methods = methods,
};

PyMODINIT_FUNC PyInit__binding(void) { return PyModuleDef_Init(&definition); }
