#!/usr/bin/env node
require('./launch.cjs')('gotestlog', require('../../dist/cjs/gotestlog.js').main);
