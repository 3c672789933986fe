/** `wasmodels/lua`: Lua for the library, apart from it so that only those who use it load it. */
import type { LuaEngine } from "./api/types.js";

/** The build puts the files here. */
declare const LUA_ENGINE: LuaEngine;

export const lua: LuaEngine = LUA_ENGINE;
