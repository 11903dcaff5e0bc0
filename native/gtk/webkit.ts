import { defineTable } from './binder.js';

export const LoadEvent = { started: 0, committed: 2, finished: 3 } as const;
export const DecisionType = { navigation: 0, newWindow: 1 } as const;
export const TOP_FRAME = 1;
export const AT_DOCUMENT_START = 0;
export const NEVER_ACCELERATE = 2;
export const PASSWORD_PURPOSES: readonly number[] = [6, 7];

export const webkit = defineTable(
  { soname: 'libwebkit2gtk-4.1.so.0', debian: 'libwebkit2gtk-4.1-0', fedora: 'webkit2gtk4.1' },
  {
    JSConfigureSignalForGC: ['void', 'int'],
    webkit_get_minor_version: ['uint'],
    webkit_web_context_new_ephemeral: ['ptr'],
    webkit_download_cancel: ['void', 'ptr'],
    webkit_web_view_new_with_context: ['ptr', 'ptr'],
    webkit_web_view_get_settings: ['ptr', 'ptr'],
    webkit_settings_set_hardware_acceleration_policy: ['void', 'ptr', 'int'],
    webkit_settings_set_enable_page_cache: ['void', 'ptr', 'bool'],
    webkit_web_view_get_user_content_manager: ['ptr', 'ptr'],
    webkit_user_content_manager_add_script: ['void', 'ptr', 'ptr'],
    webkit_user_script_new: ['ptr', 'str', 'int', 'int', 'mem', 'mem'],
    webkit_user_script_new_for_world: ['ptr', 'str', 'int', 'int', 'str', 'mem', 'mem'],
    webkit_user_script_unref: ['void', 'ptr'],
    webkit_web_view_get_input_method_context: ['ptr', 'ptr'],
    webkit_input_method_context_get_input_purpose: ['int', 'ptr'],

    webkit_web_view_load_uri: ['void', 'ptr', 'str'],
    webkit_web_view_load_html: ['void', 'ptr', 'str', 'str?'],
    webkit_web_view_go_back: ['void', 'ptr'],
    webkit_web_view_go_forward: ['void', 'ptr'],
    webkit_web_view_reload: ['void', 'ptr'],
    webkit_web_view_stop_loading: ['void', 'ptr'],
    webkit_web_view_get_uri: ['str?', 'ptr'],
    webkit_web_view_get_title: ['str?', 'ptr'],
    webkit_web_view_is_loading: ['bool', 'ptr'],
    webkit_web_view_can_go_back: ['bool', 'ptr'],
    webkit_web_view_can_go_forward: ['bool', 'ptr'],
    webkit_web_view_get_back_forward_list: ['ptr', 'ptr'],
    webkit_web_view_set_zoom_level: ['void', 'ptr', 'double'],

    webkit_navigation_policy_decision_get_navigation_action: ['ptr', 'ptr'],
    webkit_navigation_action_get_request: ['ptr', 'ptr'],
    webkit_navigation_action_is_user_gesture: ['bool', 'ptr'],
    webkit_uri_request_get_uri: ['str', 'ptr'],
    webkit_policy_decision_use: ['void', 'ptr'],
    webkit_policy_decision_ignore: ['void', 'ptr'],

    webkit_web_view_evaluate_javascript: ['void', 'ptr', 'str', 'long', 'str?', 'str?', 'ptr', 'ptr?', 'ptr?'],
    webkit_web_view_call_async_javascript_function: [
      'void',
      'ptr',
      'str',
      'long',
      'ptr?',
      'str',
      'str',
      'ptr',
      'ptr',
      'ptr',
    ],
    webkit_web_view_call_async_javascript_function_finish: ['ptr?', 'ptr', 'ptr', 'mem'],
  },
);
