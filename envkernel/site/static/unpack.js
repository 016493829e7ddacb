// Reads the files that the build has compressed. A build that has npm's packages puts bundled/unpack.js in its place.

/** @param {ReadableStream} stream @returns {ReadableStream} */
export const unpacked = (stream) => stream.pipeThrough(new DecompressionStream("gzip"));
