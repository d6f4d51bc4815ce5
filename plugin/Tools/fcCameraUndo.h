// Makes a move of the camera part of a step of undo. ParaView's own steps leave the camera out.
#ifndef fcCameraUndo_h
#define fcCameraUndo_h

#include <vtkSMRenderViewProxy.h>
#include <vtkSMUndoElement.h>
#include <vtkWeakPointer.h>

#include <map>
#include <string>
#include <vector>

class fcCameraUndo : public vtkSMUndoElement
{
public:
    static fcCameraUndo *New();
    vtkTypeMacro(fcCameraUndo, vtkSMUndoElement);

    // Call these before and after the move. The second says whether there was one.
    void Begin(vtkSMRenderViewProxy *view);
    bool End();

    int Undo() override;
    int Redo() override;

private:
    typedef std::map<std::string, std::vector<double>> Camera;

    Camera Read() const;
    int Write(const Camera &camera) const;

    vtkWeakPointer<vtkSMRenderViewProxy> View;
    Camera Before, After;
};

#endif
