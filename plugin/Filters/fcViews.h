// Finding VTK arrays, and showing them to the core.
#ifndef fcViews_h
#define fcViews_h

#include "fcMessage.h"

#include <fc/grid.h>

#include <vtkAlgorithm.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

#include <vector>

struct fcArrayName {
    std::string Name; // empty for none
    bool OnCells;
};

// The array that a user chose for one of an algorithm's inputs. ParaView's lists start with an
// entry that stands for no choice.
fcArrayName fcChosenArray(vtkAlgorithm *algorithm, int index);

// Looks among the points or cells that `name` says, then among the others, and corrects `name`.
vtkDataArray *fcFindArray(vtkDataSet *data, fcArrayName &name);

// Views that last as long as this object and the arrays do.
class fcViews
{
public:
    fc_array View(vtkDataArray *array, int component, bool onCells);

    // Sets one view per component. With an empty name it does nothing. `label` is the property's.
    fcMessage Named(vtkDataSet *data, fcArrayName name, const char *label, int fewest, int most,
                    fc_array *views);

private:
    std::vector<vtkSmartPointer<vtkDataArray>> Copies;
};

#endif
