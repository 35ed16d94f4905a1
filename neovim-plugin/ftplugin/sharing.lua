require('fickle.buffer').set_up()
