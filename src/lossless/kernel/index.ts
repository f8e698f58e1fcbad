// The driver calls these a row at a time: V8 swaps in optimised code only between calls.
export { assemble, finishOutput, startOutput } from './assemble';
export { turnBlocks } from './blocks';
export { turnBlock, turnRow } from './direct';
export { finishInterval, startScan } from './reader';
export { decodeRow, setBand } from './scans';
export { sideBottom, startSide } from './side';
export { stuff, unstuff } from './stuffing';
