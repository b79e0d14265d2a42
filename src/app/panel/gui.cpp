/* Dear ImGui's own SDL back end has no touch input and polls the mouse itself, so here all input comes from the caller.
 */
#include "app/panel/gui.h"

#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>
#include <imgui_freetype.h>

#include <cmath>

#include "core/base/hash.h"

namespace
{

const struct {
    ImGuiKey key;
    SDL_Keycode code;
} keys[] = {
    {ImGuiKey_LeftArrow, SDLK_LEFT},
    {ImGuiKey_RightArrow, SDLK_RIGHT},
    {ImGuiKey_Home, SDLK_HOME},
    {ImGuiKey_End, SDLK_END},
    {ImGuiKey_Delete, SDLK_DELETE},
    {ImGuiKey_Backspace, SDLK_BACKSPACE},
    {ImGuiKey_Enter, SDLK_RETURN},
    {ImGuiKey_Escape, SDLK_ESCAPE},
    {ImGuiKey_A, SDLK_a},
    {ImGuiKey_C, SDLK_c},
    {ImGuiKey_V, SDLK_v},
    {ImGuiKey_X, SDLK_x},
    {ImGuiKey_Y, SDLK_y},
    {ImGuiKey_Z, SDLK_z},
};

char *pasted;
bool is_typing, is_transformed;

void use_sdl_clipboard()
{
    const auto read = [](auto *) -> const char * {
        SDL_free(pasted);
        return pasted = SDL_GetClipboardText();
    };
    const auto write = [](auto *, const char *text) { SDL_SetClipboardText(text); };
#if IMGUI_VERSION_NUM < 19110
    ImGui::GetIO().GetClipboardTextFn = read;
    ImGui::GetIO().SetClipboardTextFn = write;
#else
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = read;
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = write;
#endif
}

/* Before 1.92 the atlas is baked and uploaded whole. From 1.92 on, glyphs are drawn into it as they are first used. */
#if IMGUI_VERSION_NUM < 19200
void use_freetype(ImFontAtlas &atlas)
{
    atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
}

bool bake_fonts(ImFontAtlas &atlas, float)
{
    if (!atlas.Build()) return false;
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
    return true;
}

void upload_new_glyphs()
{
}
#else
void use_freetype(ImFontAtlas &atlas)
{
#if IMGUI_VERSION_NUM < 19210
    atlas.FontLoader = ImGuiFreeType::GetFontLoader();
#else
    atlas.SetFontLoader(ImGuiFreeType::GetFontLoader());
#endif
    atlas.FontLoaderFlags = ImGuiFreeTypeLoaderFlags_LightHinting;
}

bool bake_fonts(ImFontAtlas &, float pixels)
{
    ImGui::GetStyle().FontSizeBase = pixels;
    return true;
}

/* The back end would do this as it draws, but a frame that looks like the last is not drawn. */
void upload_new_glyphs()
{
    for (ImTextureData *texture : ImGui::GetPlatformIO().Textures)
        if (texture->Status != ImTextureStatus_OK) ImGui_ImplOpenGL3_UpdateTexture(texture);
}
#endif

ImU32 packed(GuiColour colour)
{
    return IM_COL32(colour >> 24, colour >> 16 & 255, colour >> 8 & 255, colour & 255);
}

ImVec2 low(Area area)
{
    return {area.x, area.y};
}

ImVec2 high(Area area)
{
    return {area.x + area.width, area.y + area.height};
}

void apply_style(const GuiStyle &wanted)
{
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = style.ItemSpacing = {0, 0};
    style.WindowBorderSize = 0;
    style.FrameRounding = style.ScrollbarRounding = wanted.rounding;
    style.FramePadding.x = wanted.padding;
    style.ScrollbarSize = wanted.scroll_bar_width;
    style.GrabMinSize = 3 * wanted.scroll_bar_width;
    style.Colors[ImGuiCol_Text] = ImColor(packed(wanted.text));
    style.Colors[ImGuiCol_TextDisabled] = style.Colors[ImGuiCol_ScrollbarGrabActive] = ImColor(packed(wanted.hint));
    style.Colors[ImGuiCol_FrameBg] = ImColor(packed(wanted.field));
    style.Colors[ImGuiCol_TextSelectedBg] = ImColor(packed(wanted.selection));
    style.Colors[ImGuiCol_ScrollbarGrab] = ImColor(packed(wanted.scroll_bar));
    style.Colors[ImGuiCol_ScrollbarBg] = {};
}

void apply_input(const GuiInput &input)
{
    ImGuiIO &io = ImGui::GetIO();
    const SDL_Keycode key = input.key == SDLK_KP_ENTER ? SDLK_RETURN : input.key;
#if IMGUI_VERSION_NUM < 18900
    io.MousePos = {input.pointer[0], input.pointer[1]};
    io.MouseDown[0] = input.pressed;
    io.KeyCtrl = input.ctrl;
    io.KeyShift = input.shift;
    for (const auto &known : keys) io.KeysDown[known.key] = known.code == key;
#else
    io.AddMousePosEvent(input.pointer[0], input.pointer[1]);
    io.AddMouseButtonEvent(0, input.pressed);
    io.AddKeyEvent(ImGuiMod_Ctrl, input.ctrl);
    io.AddKeyEvent(ImGuiMod_Shift, input.shift);
    for (const auto &known : keys) io.AddKeyEvent(known.key, known.code == key);
#endif
}

GuiTouch last_touch(bool clicked, bool edited)
{
    return {ImGui::IsItemHovered(),     ImGui::IsItemActivated(),
            ImGui::IsItemActive(),      clicked,
            ImGui::IsItemDeactivated(), edited,
            ImGui::GetMousePos().x,     ImGui::GetMousePos().y};
}

void transform_draws(ImDrawData &data, const GuiTransform &transform)
{
    data.DisplaySize = {transform.size[0], transform.size[1]};
    for (int i = 0; i < data.CmdListsCount; i++) {
        for (ImDrawVert &vertex : data.CmdLists[i]->VtxBuffer)
            vertex.pos = {transform_point(&transform, 0, vertex.pos.x, vertex.pos.y),
                          transform_point(&transform, 1, vertex.pos.x, vertex.pos.y)};
        for (ImDrawCmd &command : data.CmdLists[i]->CmdBuffer) {
            ImVec4 &clip = command.ClipRect;
            const Area area = transform_area(
                &transform, {clip.x, clip.y, std::fmax(clip.z - clip.x, 0.0F), std::fmax(clip.w - clip.y, 0.0F)});
            clip = {area.x, area.y, high(area).x, high(area).y};
        }
    }
}

} // namespace

bool gui_open(void)
{
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = io.LogFilename = nullptr;
    use_sdl_clipboard();
#if IMGUI_VERSION_NUM < 18900
    for (const auto &known : keys) io.KeyMap[known.key] = known.key;
#else
    io.ConfigInputTrickleEventQueue = false; /* the caller already gives one change in a frame */
#endif
    use_freetype(*io.Fonts);
    if (ImGui_ImplOpenGL3_Init("#version 330 core")) return ImGui_ImplOpenGL3_CreateDeviceObjects();
    ImGui::DestroyContext();
    return false;
}

void gui_close(void)
{
    ImGui_ImplOpenGL3_Shutdown();
    ImGui::DestroyContext();
    SDL_free(pasted);
    pasted = nullptr;
    is_typing = false;
}

void gui_set_fonts(const GuiFont *fonts, int count, float pixels)
{
    ImFontAtlas &atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    ImFontConfig config;
    config.SizePixels = pixels;
    for (int i = 0; i < count; i++) {
        config.MergeMode = !atlas.Fonts.empty();
        config.FontNo = static_cast<decltype(config.FontNo)>(fonts[i].index);
        atlas.AddFontFromFileTTF(fonts[i].path, pixels, &config, fonts[i].ranges);
    }
    if (!atlas.Fonts.empty() && bake_fonts(atlas, pixels)) return;
    atlas.Clear();
    config.MergeMode = false;
    config.FontNo = 0;
    atlas.AddFontDefault(&config);
    bake_fonts(atlas, pixels);
}

void gui_begin(const GuiInput *input, const GuiStyle *style, float width, float height, double seconds)
{
    ImGuiIO &io = ImGui::GetIO();
    io.DisplaySize = {width, height};
    io.DeltaTime = std::fmax(static_cast<float>(seconds), 1e-5F);
    apply_input(*input);
    if (input->text) io.AddInputCharactersUTF8(input->text);
    apply_style(*style);
    is_typing = false;
    ImGui::NewFrame();
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize(io.DisplaySize);
    ImGui::Begin("panel", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                     ImGuiWindowFlags_NoScrollWithMouse);
}

uint64_t gui_end(void)
{
    ImGui::End();
    ImGui::Render();
    is_transformed = false;
    upload_new_glyphs();
    const ImDrawData &data = *ImGui::GetDrawData();
    uint64_t hash = HASH_START;
    for (int i = 0; i < data.CmdListsCount; i++)
        hash = hash_bytes(hash, data.CmdLists[i]->VtxBuffer.Data, data.CmdLists[i]->VtxBuffer.size_in_bytes());
    return hash;
}

void gui_draw(const GuiTransform *transform)
{
    if (!is_transformed) transform_draws(*ImGui::GetDrawData(), *transform);
    is_transformed = true;
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

float gui_begin_scrolling(int id, Area area, float drag)
{
    ImGui::SetCursorScreenPos(low(area));
    ImGui::BeginChild(static_cast<ImGuiID>(id), {area.width, area.height});
    if (drag != 0) ImGui::SetScrollY(std::fmax(ImGui::GetScrollY() + drag, 0.0F));
    return ImGui::GetCursorScreenPos().y;
}

void gui_end_scrolling(float bottom)
{
    ImGui::SetCursorScreenPos({ImGui::GetWindowPos().x, bottom});
    ImGui::Dummy({1, 1});
    ImGui::EndChild();
}

void gui_begin_clip(Area area)
{
    ImGui::PushClipRect(low(area), high(area), true);
}

void gui_end_clip(void)
{
    ImGui::PopClipRect();
}

bool gui_is_visible(Area area)
{
    return ImGui::IsRectVisible(low(area), high(area));
}

Area gui_visible_part(Area area)
{
    const ImDrawList &list = *ImGui::GetWindowDrawList();
    const float left = std::fmax(area.x, list.GetClipRectMin().x), top = std::fmax(area.y, list.GetClipRectMin().y);
    return {left, top, std::fmin(high(area).x, list.GetClipRectMax().x) - left,
            std::fmin(high(area).y, list.GetClipRectMax().y) - top};
}

GuiTouch gui_touch(int id, Area area)
{
    ImGui::SetCursorScreenPos(low(area));
    ImGui::PushID(id);
    const bool clicked = ImGui::InvisibleButton("area", {std::fmax(area.width, 1.0F), std::fmax(area.height, 1.0F)});
    ImGui::PopID();
    return last_touch(clicked, false);
}

GuiTouch gui_entry(int id, Area area, char *text, size_t size, const char *hint, bool takes_focus)
{
    ImGui::SetCursorScreenPos(low(area));
    ImGui::GetStyle().FramePadding.y = std::floor((area.height - ImGui::GetFontSize()) / 2);
    ImGui::SetNextItemWidth(area.width);
    if (takes_focus) {
        ImGui::SetWindowFocus(); /* 1.90.1 moves the focus only within a window */
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::PushID(id);
    const bool entered = ImGui::InputTextWithHint(
        "##entry", hint, text, size, ImGuiInputTextFlags_AutoSelectAll | ImGuiInputTextFlags_EnterReturnsTrue);
    ImGui::PopID();
    is_typing |= ImGui::IsItemActive();
    return last_touch(entered, ImGui::IsItemEdited());
}

bool gui_is_typing(void)
{
    return is_typing;
}

void gui_fill(Area area, GuiColour colour, float rounding)
{
    if (gui_is_visible(area))
        ImGui::GetWindowDrawList()->AddRectFilled(low(area), high(area), packed(colour), rounding);
}

void gui_outline(Area area, GuiColour colour, float rounding, float thickness)
{
    const float inset = (thickness - 1) / 2; /* Dear ImGui already keeps half a pixel inside */
    const Area path = {area.x + inset, area.y + inset, area.width - 2 * inset, area.height - 2 * inset};
    ImGui::GetWindowDrawList()->AddRect(low(path), high(path), packed(colour), rounding - inset, 0, thickness);
}

/* Each band is the whole rounded shape, seen through its own clip rectangle. */
void gui_bands(Area area, const GuiColour *colours, int count, float rounding)
{
    if (!gui_is_visible(area)) return;
    ImDrawList &list = *ImGui::GetWindowDrawList();
    const float pitch = area.width / static_cast<float>(count);
    const auto edge = [&](int band) { return std::round(area.x + pitch * static_cast<float>(band)); };
    for (int i = 0; i < count; i++) {
        list.PushClipRect({edge(i), area.y}, {edge(i + 1), high(area).y}, true);
        list.AddRectFilled(low(area), high(area), packed(colours[i]), rounding);
        list.PopClipRect();
    }
}

void gui_ramp(Area area, GuiColour left, GuiColour right)
{
    if (!gui_is_visible(area)) return;
    ImGui::GetWindowDrawList()->AddRectFilledMultiColor(low(area), high(area), packed(left), packed(right),
                                                        packed(right), packed(left));
}

void gui_line(const float from[2], const float to[2], Area clip, GuiColour colour, float thickness)
{
    ImDrawList &list = *ImGui::GetWindowDrawList();
    list.PushClipRect(low(clip), high(clip), true);
    list.AddLine({from[0], from[1]}, {to[0], to[1]}, packed(colour), thickness);
    list.PopClipRect();
}

void gui_disc(const float centre[2], float radius, Area clip, GuiColour colour)
{
    ImDrawList &list = *ImGui::GetWindowDrawList();
    list.PushClipRect(low(clip), high(clip), true);
    list.AddCircleFilled({centre[0], centre[1]}, radius, packed(colour));
    list.PopClipRect();
}

void gui_image(Area area, unsigned texture, float rounding)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the OpenGL back end takes a texture's name in a pointer
    const auto id = (ImTextureID) static_cast<uintptr_t>(texture);
    ImGui::GetWindowDrawList()->AddImageRounded(id, low(area), high(area), {0, 0}, {1, 1}, IM_COL32_WHITE, rounding);
}

void gui_text(float x, float y, Area clip, GuiColour colour, const char *text, float wrap)
{
    const ImVec4 bounds = {clip.x, clip.y, high(clip).x, high(clip).y};
    if (gui_is_visible(clip))
        ImGui::GetWindowDrawList()->AddText(nullptr, 0, {x, y}, packed(colour), text, nullptr, wrap, &bounds);
}

Area gui_measure(const char *text, float wrap)
{
    const ImVec2 size = ImGui::CalcTextSize(text, nullptr, false, wrap);
    return {0, 0, size.x, size.y};
}
